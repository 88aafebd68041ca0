"""A fit or a comparison, from a user's arguments to a folder of results."""
