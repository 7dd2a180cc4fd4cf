// Writes src/generated/, so that the work of reading specs and making data costs nothing at start-up.
