"""The runtime of generated modules. `generate` copies the declarations that a project uses."""
