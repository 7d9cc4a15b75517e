package dev.authz.boot.method;

import static dev.authz.boot.method.Contexts.allows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Vote;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

class TransactionAndCacheTest {
    @Configuration(proxyBeanMethods = false)
    static class Database {
        @Bean
        EmbeddedDatabase dataSource() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }

        @Bean
        JdbcTemplate jdbc(DataSource dataSource) {
            JdbcTemplate jdbc = new JdbcTemplate(dataSource);
            jdbc.execute("create table note (owner varchar(20))");
            return jdbc;
        }

        @Bean
        PlatformTransactionManager transactions(DataSource dataSource) {
            return new DataSourceTransactionManager(dataSource);
        }

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    @EnableTransactionManagement(order = 1)
    @EnableCaching(order = 2)
    static class TransactionOutside {}

    @EnableTransactionManagement(order = 2)
    @EnableCaching(order = 1)
    static class CacheOutside {}

    @EnableTransactionManagement
    @EnableCaching
    static class DefaultOrder {}

    static class Notes {
        private final JdbcTemplate jdbc;

        Notes(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Transactional
        @PostAuthorize("returnObject == authentication.name")
        public String write(String owner) {
            jdbc.update("insert into note values (?)", owner);
            return owner;
        }

        @Transactional(noRollbackFor = RuntimeException.class)
        @PostAuthorize("returnObject == authentication.name")
        public String writeStubbornly(String owner) {
            return write(owner);
        }

        @Transactional
        @Cacheable("after")
        @PostAuthorize("hasRole('A')")
        public String cachedAndCheckedAfter(String owner) {
            return write(owner);
        }

        @CachePut(cacheNames = "after", key = "'shared'")
        @PostAuthorize("returnObject == authentication.name")
        public String put(String owner) {
            return owner;
        }

        @Cacheable("before")
        @PreAuthorize("hasRole('A')")
        public String cachedAndCheckedBefore(String owner) {
            return write(owner);
        }
    }

    private static List<String> owners(ApplicationContext context) {
        return context.getBean(JdbcTemplate.class).queryForList("select owner from note", String.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {TransactionOutside.class, CacheOutside.class, DefaultOrder.class})
    void aDeniedResultLeavesTheDatabaseUnchanged(Class<?> order) {
        Contexts.with(Database.class, order, Notes.class).run(context -> {
            Notes notes = context.getBean(Notes.class);
            assertThat(allows(() -> notes.write("wangwu"))).isFalse();
            assertThat(allows(() -> notes.writeStubbornly("wangwu"))).isFalse();
            assertThat(allows(() -> notes.cachedAndCheckedAfter("wangwu"))).isFalse();
            assertThat(allows(() -> notes.write("lisi"))).isTrue();
            assertThat(owners(context)).containsExactly("lisi");
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {TransactionOutside.class, CacheOutside.class, DefaultOrder.class})
    void aCachedResultIsNeverServedPastACheck(Class<?> order) {
        Contexts.with(Database.class, order, Notes.class).run(context -> {
            Notes notes = context.getBean(Notes.class);
            for (Runnable call : List.<Runnable>of(
                    () -> notes.cachedAndCheckedAfter("x"), () -> notes.cachedAndCheckedBefore("y"))) {
                assertThat(List.of(allows(call, "ROLE_A"), allows(call, "ROLE_B"), allows(call, "ROLE_A")))
                        .containsExactly(true, false, true);
            }
            assertThat(owners(context))
                    .as("each ran once, and then came from the cache")
                    .containsExactly("x", "y");
        });
    }

    @Test
    void aDeniedResultIsNotCached() {
        Contexts.with(Database.class, DefaultOrder.class, Notes.class).run(context -> {
            assertThat(allows(() -> context.getBean(Notes.class).put("lisi"))).isTrue();
            assertThat(allows(() -> context.getBean(Notes.class).put("wangwu"))).isFalse();
            assertThat(context.getBean(CacheManager.class).getCache("after").get("shared", String.class))
                    .isEqualTo("lisi");
        });
    }

    @Configuration(proxyBeanMethods = false)
    static class SecondName {
        @Bean
        Object alias(Notes notes) {
            return notes;
        }
    }

    @Test
    void aBeanGetsOneProxyAndEachCheckRunsOnce() {
        AtomicInteger votes = new AtomicInteger();
        Contexts.with(Database.class, DefaultOrder.class, Notes.class, SecondName.class)
                .withPropertyValues("authz.strategy=consensus")
                .withBean(AccessDecisionVoter.class, () -> (caller, invocation, attributes) -> {
                    votes.incrementAndGet();
                    return Vote.ABSTAIN;
                })
                .run(context -> {
                    Notes notes = (Notes) context.getBean("alias");
                    assertThat(AopProxyUtils.getSingletonTarget(context.getBean("transactionAndCacheTest.Notes")))
                            .isExactlyInstanceOf(Notes.class);
                    assertThat(allows(() -> notes.write("lisi"))).isTrue();
                    assertThat(allows(() -> notes.cachedAndCheckedBefore("lisi"), "ROLE_A"))
                            .isTrue();
                    assertThat(votes).hasValue(2);
                });
    }
}
