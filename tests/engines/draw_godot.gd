# Draws each view of views.json as linear RGBA floats. Its `game` is the script that loads a level.
extends Node

const SIZE := Vector2(512, 288)


func _ready() -> void:
	var viewport := Viewport.new()
	viewport.size = SIZE
	viewport.hdr = true
	viewport.keep_3d_linear = true
	viewport.msaa = Viewport.MSAA_4X
	viewport.render_target_v_flip = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	add_child(viewport)
	var camera := Camera.new()
	viewport.add_child(camera)

	var file := File.new()
	file.open("res://views.json", File.READ)
	# Filtering a sky and compiling shaders are slow without a GPU, so no level is loaded twice or freed early.
	var games := {}
	var game: Node = null
	for view in parse_json(file.get_as_text()):
		if game != null:
			viewport.remove_child(game)
		if not games.has(view.game):
			games[view.game] = load(view.game).new()
		game = games[view.game]
		viewport.add_child(game)
		if view.diffuse_only:
			_keep_diffuse_light(game)
		camera.look_at_from_position(_vector(view.eye), _vector(view.target), Vector3.UP)
		camera.fov = view.fov
		camera.make_current()
		# A reflection probe takes a frame for each of its faces and each of its mips. Small frames are cheap.
		viewport.size = SIZE / 16
		for _frame in (20 if _has_probe(game) else 1):
			yield(VisualServer, "frame_post_draw")
		viewport.size = SIZE
		yield(VisualServer, "frame_post_draw")
		var image := viewport.get_texture().get_data()
		image.convert(Image.FORMAT_RGBAF)
		var output := File.new()
		output.open(view.file, File.WRITE)
		output.store_buffer(image.get_data())
		output.close()
	for level in games.values():
		level.free()
	get_tree().quit()


func _has_probe(game: Node) -> bool:
	var probe := game.find_node("Reflection_0", true, false)
	return probe != null and probe.visible


func _vector(numbers: Array) -> Vector3:
	return Vector3(numbers[0], numbers[1], numbers[2])


# As bake-preview's view `diffuse`: every surface is matte, and reflects neither the sky nor a probe.
func _keep_diffuse_light(node: Node) -> void:
	if node is ReflectionProbe:
		node.hide()
	if node is MeshInstance:
		for surface in node.mesh.get_surface_count():
			var material: SpatialMaterial = node.mesh.surface_get_material(surface)
			material.metallic = 0
			material.params_specular_mode = SpatialMaterial.SPECULAR_DISABLED
			material.params_diffuse_mode = SpatialMaterial.DIFFUSE_LAMBERT
			material.flags_disable_ambient_light = true
	for child in node.get_children():
		_keep_diffuse_light(child)
