"""An activity model for the liquid, with a vapour of its own."""
