"""One way to run any algorithm: options in, progress along the way, a result out."""
