"""Earlier homes of names that released programs and workflows import."""
