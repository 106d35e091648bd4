#!/usr/bin/env bash
# Bakes through a real Slurm, loses a shard, resumes, and compares with a local bake.
# The cluster lives in namespaces of its own, whose only network is loopback and whose processes end with this script.
# usage: slurm_test.sh BUILD
set -euo pipefail
if [[ -z ${IN_NAMESPACES:-} ]]; then
    inside=(unshare --net --uts --pid --mount-proc --kill-child)
    "${inside[@]}" true 2>/dev/null || { echo "skipped: starting a cluster needs root"; exit 77; }
    IN_NAMESPACES=1 exec "${inside[@]}" "$0" "$@"
fi
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'status=$?; ((status == 0)) || tail -n 20 "$work"/*.log; rm -rf "$work"' EXIT
cd "$work"
export PATH=$1/bin:$PATH:/usr/sbin SLURM_CONF=$work/slurm.conf
ip link set lo up
# The resolver gives no IPv4 address at all unless there is one besides 127.0.0.1.
ip address add 127.0.0.2/32 dev lo
hostname localhost

cat >slurm.conf <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$work
SlurmdSpoolDir=$work
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
EOF
# No job uses control groups. Naming a version keeps slurmd from looking for them, which fails in a chroot.
echo CgroupPlugin=cgroup/v1 >cgroup.conf
mungekey --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
    --seed-file "$work/munge.seed" 2>munge.log &
timeout 20 sh -c 'until [ -S munge.socket ]; do sleep 0.1; done'
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
timeout 60 sh -c 'until sinfo -h -o %t | grep -qx idle; do sleep 0.5; done'

# In the first run, the second shard is killed as it starts.
cat >killer <<'EOF'
#!/bin/sh
[ "$3" = 2/4 ] && kill -KILL $$
exec /bin/sh "$@"
EOF
install -D killer faulty/sh
project=$root/tests/golden/project.toml
set -x
if PATH=$work/faulty:$PATH bake-project "$project" -o cluster --slurm; then exit 1; fi
test "$(echo cluster/shards/*)" = "cluster/shards/1-of-4.bin cluster/shards/3-of-4.bin cluster/shards/4-of-4.bin"
bake-project "$project" -o cluster --slurm --profile shipped
bake-project "$project" -o cluster --profile shipped | grep 'no work to do'
bake-project "$project" -o local --profile shipped
diff -r -x '.*' local cluster
