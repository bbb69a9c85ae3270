"""Files in and out, as pure functions on bytes. A file that cannot be used raises `InputError`."""
