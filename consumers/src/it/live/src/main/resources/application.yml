spring:
  flyway.enabled: false
  liquibase.enabled: false
  liquibase.analytics-enabled: false
  jpa.open-in-view: false
