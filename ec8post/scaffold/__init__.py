"""The first files of a project: drafted from an analysis, or copied from an example. No file is ever overwritten."""
