- id: symctl-check
  name: symctl check
  description: Find the wrong lines in derivations.
  entry: symctl check
  language: python
  files: \.(tex|md|org|ipynb)$
- id: symctl-sync
  name: symctl sync --check
  description: Fail if a solution in the notes is out of step with its command.
  entry: symctl sync --check
  language: python
  files: \.(tex|md)$
