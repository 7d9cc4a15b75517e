authz:
  rules:
    - { path: [/v3/api-docs/**, /swagger-ui/**, /swagger-ui.html], access: "hasRole('ADMIN')" }
    - { path: /**, access: authenticated }
  users:
    - { name: admin, password: "{noop}pw", roles: ADMIN }
    - { name: user, password: "{noop}pw", roles: USER }
