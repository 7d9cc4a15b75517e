spring.ai.mcp.server: { type: async, protocol: streamable }
authz:
  rules:
    - { path: /**, access: authenticated }
  users:
    - { name: admin, password: "{noop}pw", roles: ADMIN }
    - { name: user, password: "{noop}pw", roles: USER }
