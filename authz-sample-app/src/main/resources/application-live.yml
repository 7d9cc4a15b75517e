# Edit live-rules.yml while the sample runs. These rules come first, so that no edit can open the console to all.
authz:
  rules:
    - path: /actuator/**
      access: authenticated
  source:
    file: live-rules.yml
