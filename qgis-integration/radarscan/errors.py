class PluginError(Exception):
    """Its text tells the user what went wrong, and what to do."""
