"""Processing algorithms: thin parameters around the packages before this one."""
