"""What would mend a failing check. Advisers give typed changes, and `wording` puts them into words."""
