- rule:
    name: S001
    message: Lines hold at most 120 characters. Move logic to the view, or wrap.
    flags: re.MULTILINE
    patterns:
      - ^[^\n]{121,}$
