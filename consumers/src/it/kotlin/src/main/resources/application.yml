authz:
  rules:
    - { path: /**, access: permitAll }
  users:
    - { name: admin, password: "{noop}pw", roles: ADMIN }
    - { name: user, password: "{noop}pw", roles: USER }
