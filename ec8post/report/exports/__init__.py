"""checks.csv, summary.json and checks.xlsx."""
