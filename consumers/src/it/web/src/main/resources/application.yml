server.address: 127.0.0.1
management.endpoints.web.exposure.include: health, authz
authz:
  rules:
    - { path: /r/r1, access: "hasAuthority('r1')" }
    - { path: /r/r2, access: "hasRole('r2')" }
    - { path: /r/**, access: authenticated }
    - { path: "/owners/{owner}", access: "@guard.owns(authentication.name, #owner)" }
    - { path: /extra/**, attributes: ROLE_r2 }
    - { path: [/open/**, /actuator/health], access: permitAll }
    - { path: /actuator/**, access: "hasRole('r2')" }
  users:
    - { name: zhangsan, password: "{noop}pw", authorities: r1 }
    - { name: lisi, password: "{noop}pw", roles: r2 }
