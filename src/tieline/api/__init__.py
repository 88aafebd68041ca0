"""A model with its values, as users load it and call it."""
