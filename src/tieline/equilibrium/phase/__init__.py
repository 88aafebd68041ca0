"""One phase: its properties, its density, and the top of its van der Waals loop."""
