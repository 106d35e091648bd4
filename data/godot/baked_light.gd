# Gives the meshes of the child `Scene` their lightmaps, and their materials what Godot's glTF importer leaves out.
# Written by bake-export for Godot 3 with the GLES3 renderer. It also runs in the editor.
tool
extends Spatial

# One texture for each page of the lightmap.
export(Array, Texture) var lightmaps: Array = []
# By the name of each material of scene.glb: what to set on it, and the page that it lies on.
export var materials: Dictionary = {}


func _ready() -> void:
	var baked := BakedLightmap.new()
	add_child(baked)
	var data := BakedLightmapData.new()
	# An empty box captures no light for things that move; they keep the environment's.
	data.bounds = AABB()
	for mesh in _meshes_below($Scene):
		var page := _prepare(mesh)
		if page >= 0:
			data.add_user(baked.get_path_to(mesh), lightmaps[page], -1)
	baked.light_data = data


func _meshes_below(node: Node) -> Array:
	var found := []
	if node is MeshInstance and node.mesh != null:
		found.append(node)
	for child in node.get_children():
		found += _meshes_below(child)
	return found


# Returns the mesh's page, or -1 if it has none.
func _prepare(instance: MeshInstance) -> int:
	var page := -1
	for surface in instance.mesh.get_surface_count():
		var material := instance.mesh.surface_get_material(surface)
		if material == null:
			continue
		if not materials.has(material.resource_name):
			if material.resource_name != "":
				push_warning("The bake has no material '%s', so its mesh may be unlit." % material.resource_name)
			continue
		var entry: Dictionary = materials[material.resource_name]
		page = int(max(page, entry.page))
		if not entry.drawn:
			instance.layers = 0
		if material is SpatialMaterial:
			_complete(material, entry)
	return page


func _complete(material: SpatialMaterial, entry: Dictionary) -> void:
	material.vertex_color_use_as_albedo = true
	material.flags_unshaded = entry.unlit
	if entry.matte:
		# This leaves the lightmap on, and keeps the sky from being reflected through walls.
		material.flags_disable_ambient_light = true
		material.metallic = 0
	material.ao_on_uv2 = entry.occlusion_on_uv2
	material.emission = Color(entry.emission[0], entry.emission[1], entry.emission[2])
	material.emission_energy = entry.emission_energy
	if material.emission_texture != null:
		material.emission_operator = SpatialMaterial.EMISSION_OP_MULTIPLY
	for texture in [material.albedo_texture, material.emission_texture]:
		if texture != null:
			texture.flags = int(entry.texture_flags)
