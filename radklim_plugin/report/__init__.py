"""Charts, maps and pages for print layouts."""
