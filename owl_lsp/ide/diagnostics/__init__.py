"""From the results of reasoning and parsing to diagnostics."""
