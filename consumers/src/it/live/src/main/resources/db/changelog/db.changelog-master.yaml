databaseChangeLog:
  - changeSet:
      id: rules
      author: consumer
      changes:
        - sqlFile: { path: dev/authz/boot/source/schema-h2.sql }
