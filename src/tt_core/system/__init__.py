"""What the operating system and the interpreter need: files, the shell, the collector and the version."""
