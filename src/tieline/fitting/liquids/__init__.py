"""What a fit to the tie lines of three or more components needs besides their deviations."""
