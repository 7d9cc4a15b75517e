server:
  address: 127.0.0.1

management:
  endpoints:
    web:
      exposure:
        include: authz, metrics

logging:
  level:
    dev.authz.decisions: debug

authz:
  strategy: affirmative
  rules:
    - path: /r/r1
      access: hasAuthority('r1')
    - path: /r/vote
      access: hasAuthority('r1')
      attributes: [ROLE_r2, IS_AUTHENTICATED_FULLY]
    - path: [/r/**, /actuator/**]
      access: authenticated
    - path: /**
      access: permitAll
  users:
    - name: zhangsan
      password: "{noop}123"
      authorities: r1
    - name: lisi
      password: "{noop}123"
      roles: r2
    - name: wangwu
      password: "{noop}123"
      authorities: r3
  login:
    success-forward-url: /r/login-success
    logout-url: /logout
