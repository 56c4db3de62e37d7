"""The checker: from a person's document to claims, and from the judge's verdicts to findings."""
