"""Processing algorithms. Each declares its parameters, parses them, asks the core and writes the result."""
