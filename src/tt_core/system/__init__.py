"""What the operating system and the interpreter need: files, the shell and the collector."""
