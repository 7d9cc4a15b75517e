-- For MySQL and MariaDB. published_at is in UTC.
create table if not exists authz_rules (
    version        bigint primary key,
    format_version integer not null,
    document       longtext not null,
    author         varchar(255) not null,
    published_at   datetime(6) not null
) engine = InnoDB default character set utf8mb4;
