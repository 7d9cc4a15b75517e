authz:
  rules:
    - { path: [/open/**, /login], access: permitAll }
    - { path: /admin/**, access: "hasRole('ADMIN')" }
    - { path: /staff/**, access: "hasRole('STAFF')" }
    - { path: /guests/**, access: "authenticated and !hasRole('STAFF')" }
    - { path: /**, access: authenticated }
