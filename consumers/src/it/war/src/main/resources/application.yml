server.address: 127.0.0.1
management.endpoints.web.exposure.include: authz, auditevents
authz:
  rules:
    - { path: /open/**, access: permitAll }
    - { path: /**, access: "@guard.admits(authentication.name)" }
  users:
    - { name: admin, password: "{noop}pw", roles: ADMIN }
    - { name: user, password: "{noop}pw", roles: USER }
