// The tools inside a build: files that change under them, runs that are stopped or overlap, and names of every kind.
#include <future>

#include "bake/core/file_lock.h"
#include "bake/format/json.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

Path greySky(const Path& path, float level) { return writeFile(path, encodeExr(Image(8, 4, Vec3::all(level)))); }

float skyLevel(const Path& folder) { return Json::parse(readText(folder / "env.json"))["sh"][0][0].real(0); }

void setAge(const Path& file, std::chrono::hours age) {
    fs::last_write_time(file, fs::file_time_type::clock::now() - age);
}

Outcome runShell(const TempFolder& folder, const std::string& script) {
    return runProgram({"sh", "-c", "cd \"$0\" || exit; PATH=$0/bin:$1:$PATH; " + script, folder.path(),
                       toolPath("bake-project").parent_path()});
}

void addProgram(const TempFolder& folder, const std::string& name, const std::string& script) {
    permissions(writeFile(folder / "bin" / name, "#!/bin/sh\n" + script + "\n"), fs::perms::owner_all);
}

TEST_CASE("a project goes by its sources' content, whatever their dates and names") {
    const TempFolder folder;
    const Path sky = greySky(folder / "空/森林.exr", 1);
    writeFile(folder / "a.mtl", "newmtl m\nmap_Kd late.png\n");
    writeFile(folder / "a.obj", "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    const Path project =
        writeFile(folder / "p.toml", "[[environment]]\nfile = '空\\森林.exr'\nsize = 2\n[[mesh]]\nfile = 'a.obj'\n");
    const Words command{"bake-project", project, "-o", folder / "out"};
    succeeded(runTool(command));
    setAge(sky, -24h);
    CHECK_THAT(succeeded(runTool(command)), Contains("no work to do"));
    CHECK_THAT(runTool(command + Words{"--strict"}).err, Contains("late.png") && Contains("error: --strict"));

    setAge(greySky(sky, 3), 48h);
    CHECK_THAT(succeeded(runTool(command)), Contains("[1/1] 空/森林.exr"));
    CHECK(skyLevel(folder / "out/空/森林") == Approx(3).epsilon(0.01));
    writeFile(folder / "late.png", encodePng(Rgba8Image(1, 1)));
    CHECK_THAT(succeeded(runTool(command + Words{"--strict"})), Contains("[1/1] a.obj"));

    for (const char* typed : {R"("skies\night.exr")", R"("skies\day.exr")", R"("C:\Users\a.exr")"}) {
        writeFile(project, concat("[[environment]]\nfile = ", typed));
        CHECK_THAT(runTool(command).err, Contains("line 2") && Contains("forward slashes"));
    }
}

TEST_CASE("a source that is saved while it is being baked is marked in the report") {
    const TempFolder folder;
    greySky(folder / "sky.exr", 1);
    greySky(folder / "next.exr", 3);
    succeeded(
        runShell(folder,
                 "(for i in $(seq 500); do test -f done && break; cp next.exr a; mv a sky.exr; sleep 0.01; done) &"
                 "prefilter-cubemap sky.exr -o env.ktx2 --size 64 --method mis --report r.json; touch done; wait"));
    CHECK(Json::parse(readText(folder / "r.json"))["inputs"][0]["changed_during_run"].flag());
}

TEST_CASE("a stopped project leaves no baker behind, by whichever signal") {
    const Workspace space;
    writeFile(space / "p.toml", "[[scene]]\nfile = 'room.glb'\ncones = false\nsize = 1024\nsamples = 60000\n");
    // Everything that the run started holds its lock. setsid makes the project's id that of its process group.
    for (const char* stop : {"kill -TERM $run", "kill -KILL $run", "kill -KILL -$run"}) {
        INFO(stop);
        fs::remove_all(space / "out");
        succeeded(runShell(
            space,
            concat(
                "{ setsid prlimit --cpu=20 bake-project p.toml -o out --jobs 3 --threads 1 >/dev/null 2>&1 & }; run=$!;"
                "until test -f out/room/fgd.ktx2 || ! kill -0 $run; do sleep 0.05; done;",
                stop, " && flock -w 10 out/.bake/lock true")));
        CHECK(!fs::exists(space / "out/room/scene.glb"));
    }
}

TEST_CASE("a run waits for its turn at the output folder") {
    const TempFolder folder;
    fs::create_directory(folder / "out");
    const Words command{
        toolPath("prefilter-cubemap"), greySky(folder / "sky.exr", 2), "-o", folder / "out/env.ktx2", "--size", "2"};
    std::future<Outcome> run;
    {
        const FileLock other(folder / "out", FileLock::Kind::Exclusive);
        run = std::async(std::launch::async, [&] { return runProgram(command); });
        while (std::distance(fs::directory_iterator(folder / "out"), {}) < 2 &&
               run.wait_for(10ms) != std::future_status::ready)
            continue;
        CHECK(run.wait_for(200ms) == std::future_status::timeout);
        CHECK(!fs::exists(folder / "out/env.json"));
    }
    succeeded(run.get());
    CHECK(skyLevel(folder / "out") == Approx(2).epsilon(0.01));
}

TEST_CASE("an output that cannot be written is refused before the input is so much as read") {
    const TempFolder folder;
    const Path file = writeFile(folder / "notes", "");
    fs::create_directories(folder / "taken/lightmap.exr");
    requireRefusal(runTool({"bake-receivers", "none.glb", "-o", file / "level"}), 1, "notes is not a folder");
    requireRefusal(runTool({"bake-receivers", "none.glb", "-o", folder / "taken"}), 1, "lightmap.exr: is a folder");
    requireRefusal(runTool({"bake-visibility-cones", "none.glb", "-o", "/proc/a/b.glb"}), 1,
                   "b.glb: cannot be written");
    requireRefusal(runTool({"prefilter-cubemap", "none.exr", "-o", folder / "new/a.ktx2", "--report", file / "r"}), 1,
                   "r: cannot be");
    CHECK(!fs::exists(folder / "new"));
}

TEST_CASE("with --strict a warning fails the run, and nothing is written") {
    const TempFolder folder;
    const Words command{"prefilter-cubemap", greySky(folder / "sky.exr", 1), "-o", folder / "env.ktx2", "--size", "2",
                        "--strict"};
    const Outcome warned = runTool(command + Words{"--extract-sun"});
    CHECK(warned.status == 1);
    CHECK_THAT(warned.err, Contains("no sun") && Contains("--strict"));
    CHECK(!fs::exists(folder / "env.ktx2"));
    succeeded(runTool(command));
}

TEST_CASE("by a depfile Make bakes just when it must, and Ninja misses no change, for any name") {
    for (const char* name : {"a b#$:.exr", "a=b;c|d%.exr", "a'b&.exr", "~a[1]*?\\.exr "}) {
        for (const std::string builder : {"make", "ninja"}) {
            INFO(builder << " " << name);
            const TempFolder folder;
            const Path sky = greySky(folder / name, 1);
            writeFile(folder / "name", name);
            writeFile(folder / "bake.sh",
                      "prefilter-cubemap \"$(cat name)\" -o env.ktx2 --size 1 --depfile in.d --quiet; echo BAKED");
            writeFile(folder / "Makefile", "env.ktx2:\n\t@sh bake.sh\n-include in.d\n");
            writeFile(folder / "build.ninja", "rule r\n  command = sh bake.sh\n  depfile = in.d\nbuild env.ktx2: r\n");
            const auto bakes = [&] { return succeeded(runShell(folder, builder)).find("BAKED") != std::string::npos; };
            setAge(sky, 24h);
            CHECK(bakes());
            if (builder == "make" || name[1] == ' ') CHECK(!bakes());
            setAge(sky, -24h);
            CHECK(bakes());
            fs::remove(sky);
            CHECK(bakes());
        }
    }
}

TEST_CASE("on Slurm, no job is left queued or unnamed, and waiting takes no node") {
    const Workspace space;
    writeFile(space / "p.toml", "[[scene]]\nfile = 'room.glb'\n");
    addProgram(space, "sbatch",
               "echo \"$*\" >>asked; n=$(wc -l <asked); test $n != \"$REFUSE\" || exit 1; echo 10$n\n"
               "case \"$STOP $*\" in ?*\\ *--wait*) kill -$STOP $PPID; exec sleep 20; esac");
    addProgram(space, "scancel", "echo \"$*\" >>cancelled");
    addProgram(space, "squeue", "case $* in *--states*) echo 'CANCELLED (Dependency)'; esac");
    const auto submit = [&](const char* setting) {
        return runShell(space, concat("rm -f asked cancelled; ", setting,
                                      " bake-project p.toml -o out --slurm --slurm-option=--exclusive "
                                      "--slurm-option=-c --slurm-option=16 --slurm-option=--account=art"));
    };
    CHECK_THAT(submit("REFUSE=3").err, Contains("101, 102, were cancelled"));
    CHECK(readText(space / "cancelled") == "--name=bake 101 102\n");

    CHECK_THAT(submit("").err, Contains("Slurm job 101_0 is CANCELLED (Dependency)") && Contains("job 103 is"));
    const std::string asked = readText(space / "asked"), waiting = asked.substr(asked.rfind("--parsable"));
    CHECK_THAT(asked, Contains("--exclusive -c 16 --account=art"));
    CHECK_THAT(waiting, Contains(".log --account=art --wait"));

    CHECK(submit("STOP=TERM").status == 128 + 15);
    CHECK(readText(space / "cancelled") == "--name=bake 101 102 103\n");
    fs::remove_all(space / "out");
    submit("STOP=KILL");
    CHECK(!fs::exists(space / "cancelled"));
    submit("REFUSE=1");
    CHECK(readText(space / "cancelled") == "--name=bake 101 102 103\n");
}

}  // namespace
}  // namespace bake::test
