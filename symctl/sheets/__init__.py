"""From solutions to a course: sheets, variants, marking, and notes that stay in step."""
