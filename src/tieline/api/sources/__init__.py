"""`parameters_from`: parameters taken on request from published tables, from files or from the handbooks."""
