rules:
  - path: /r/r1
    access: hasRole('r2')
  - path: /r/vote
    access: hasAuthority('r1')
    attributes: [ROLE_r2, IS_AUTHENTICATED_FULLY]
  - path: [/r/**, /actuator/**]
    access: authenticated
  - path: /**
    access: permitAll
