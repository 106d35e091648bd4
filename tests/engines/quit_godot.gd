# Closes the editor once it has imported the project. Its own --quit does not wait for the thread that finds the files.
tool
extends EditorPlugin


func _enter_tree() -> void:
	get_editor_interface().get_resource_filesystem().connect("sources_changed", self, "_on_imported")


func _on_imported(_changed: bool) -> void:
	print("imported the project")
	get_tree().quit()
