- id: ferrule-check
  name: ferrule check
  description: Report errors, and gaps in matches, in Ferrule files.
  entry: ferrule check --force-exclude
  language: python
  files: \.fe$
  require_serial: true # It uses every core itself.

- id: ferrule-fmt
  name: ferrule fmt
  description: Format Ferrule files.
  entry: ferrule fmt --force-exclude
  language: python
  files: \.fe$
  require_serial: true
