"""Small tools that know nothing of graphs: arrays, size limits, safe files and safe text."""
