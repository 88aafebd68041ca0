"""Critical points, and the curves of a binary's phase diagram."""
