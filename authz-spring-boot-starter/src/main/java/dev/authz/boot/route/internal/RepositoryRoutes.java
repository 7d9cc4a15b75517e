package dev.authz.boot.route.internal;

import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.context.ApplicationContext;
import org.springframework.data.repository.support.Repositories;
import org.springframework.data.rest.core.mapping.ResourceMappings;
import org.springframework.web.method.HandlerMethod;

/** The paths of Spring Data REST, whose mappings have a variable in the place of each repository. */
final class RepositoryRoutes {
    static final String VARIABLE = "/{repository}";

    private RepositoryRoutes() {}

    static boolean areServedBy(HandlerMethod handler) {
        return handler.getBeanType().getName().startsWith("org.springframework.data.rest.");
    }

    /** The interface of each exported repository, by its path. */
    static Map<String, Class<?>> exported(ApplicationContext context) {
        Repositories repositories =
                context.getBeanProvider(Repositories.class).getIfUnique(() -> new Repositories(context));
        return context.getBeanProvider(ResourceMappings.class).stream()
                .flatMap(ResourceMappings::stream)
                .filter(resource -> resource.isExported() && repositories.hasRepositoryFor(resource.getDomainType()))
                .collect(Collectors.toMap(
                        resource -> resource.getPath().toString(),
                        resource -> repositories
                                .getRequiredRepositoryInformation(resource.getDomainType())
                                .getRepositoryInterface(),
                        (one, same) -> one));
    }
}
