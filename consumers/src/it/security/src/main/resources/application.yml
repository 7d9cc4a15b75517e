management.endpoints.web.exposure.include: health, authz
authz:
  rules:
    - { path: /r/r1, access: "hasAuthority('r1')" }
    - { path: /r/r2, access: "hasRole('r2')" }
    - { path: /r/fully, access: fullyAuthenticated }
    - { path: /r/named, access: "authenticated and principal.username == 'lisi'" }
    - { path: /r/**, access: authenticated }
    - { path: /api/read, access: "hasAuthority('SCOPE_read')" }
    - { path: "/api/tenants/{tenant}", access: "principal.claims['tenant'] == #tenant" }
    - { path: [/open/**, /actuator/health], access: permitAll }
    - { path: /actuator/**, access: "hasRole('r2')" }
