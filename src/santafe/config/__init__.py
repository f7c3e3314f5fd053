"""Reading and checking a config, down to the methods, tasks and studies that it asks for."""
