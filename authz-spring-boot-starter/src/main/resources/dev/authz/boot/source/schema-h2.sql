create table if not exists authz_rules (
    version        bigint primary key,
    format_version integer not null,
    document       character large object not null,
    author         character varying(255) not null,
    published_at   timestamp with time zone not null
);
