"""The plumbing that the commands share: flags, inputs, output and exit codes."""
