package consumer.web;

import jakarta.servlet.ServletContext;
import org.eclipse.jetty.security.HashLoginService;
import org.eclipse.jetty.security.SecurityHandler;
import org.eclipse.jetty.security.UserStore;
import org.eclipse.jetty.security.authentication.BasicAuthenticator;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.util.security.Password;
import org.springframework.boot.web.servlet.ServletContextInitializer;

/** Has Jetty sign wangwu in by HTTP Basic, with the role r2. */
class ContainerLogin implements ServletContextInitializer {
    @Override
    public void onStartup(ServletContext container) {
        UserStore users = new UserStore();
        users.addUser("wangwu", new Password("pw"), new String[] {"r2"});
        HashLoginService login = new HashLoginService("consumer");
        login.setUserStore(users);
        SecurityHandler security = ContextHandler.getCurrentContextHandler().getDescendant(SecurityHandler.class);
        security.setLoginService(login);
        security.setAuthenticator(new BasicAuthenticator());
    }
}
