rules:
  - path: /r/r1
    access: hasAuthority('r1')
  - path: /r/vote
    access: hasAuthority('r1')
    attributes: [ROLE_r2, IS_AUTHENTICATED_FULLY]
  - path: /r/**
    access: authenticated
  - path: /**
    access: permitAll
