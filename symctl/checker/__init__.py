"""From documents to claims to findings."""
