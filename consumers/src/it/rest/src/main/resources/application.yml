management.endpoints.web.exposure.include: authz
spring.data.rest.base-path: /api
authz:
  rules:
    - { path: [/actuator/**, /api/books/1], access: "hasRole('ADMIN')" }
    - { path: /**, access: authenticated }
  users:
    - { name: admin, password: "{noop}pw", roles: ADMIN }
    - { name: user, password: "{noop}pw", roles: USER }
