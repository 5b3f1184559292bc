format: jb-book
root: book/introduction
parts:
  - caption: From records to random vibration
    chapters:
      - file: notebooks/01-ground-motion
      - file: notebooks/02-random-processes
      - file: notebooks/03-modal-correlation
      - file: notebooks/04-peak-factors
      - file: notebooks/05-spectrum-method
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/errata
      - file: book/api
        sections:
          - file: book/api/ground
          - file: book/api/linear
          - file: book/api/stochastic
          - file: book/api/reports
          - file: book/api/course
      - file: book/contributing
