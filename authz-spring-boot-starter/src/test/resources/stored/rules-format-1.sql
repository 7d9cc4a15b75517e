-- Rows as format version 1 stores them. Every later release must read them: never change this file.
insert into authz_rules (version, format_version, document, author, published_at) values
(1, 1, 'rules: [{path: /**, access: authenticated}]', 'zhangsan', timestamp with time zone '2026-12-01 08:00:00+00:00'),
(2, 1, 'rules:
  - name: documents
    path: [/文档, /docs/**]
    method: GET
    access: hasRole(''A'')
    attributes: IS_AUTHENTICATED_FULLY
    strategy: unanimous
', 'lisi', timestamp with time zone '2026-12-02 09:30:00+08:00');
