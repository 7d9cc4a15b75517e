package consumer.web;

import jakarta.servlet.ServletContext;
import java.security.Principal;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.Globals;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Valve;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.authenticator.BasicAuthenticator;
import org.apache.catalina.realm.GenericPrincipal;
import org.apache.catalina.realm.RealmBase;
import org.springframework.boot.web.servlet.ServletContextInitializer;

/** Has Tomcat sign wangwu in by HTTP Basic, with the role r2. */
class ContainerLogin implements ServletContextInitializer {
    @Override
    public void onStartup(ServletContext container) {
        Context context = ((WebResourceRoot) container.getAttribute(Globals.RESOURCES_ATTR)).getContext();
        RealmBase realm = new RealmBase() {
            @Override
            protected String getPassword(String name) {
                return name.equals("wangwu") ? "pw" : null;
            }

            @Override
            protected Principal getPrincipal(String name) {
                return new GenericPrincipal(name, List.of("r2"));
            }
        };
        context.setRealm(realm);
        try {
            realm.start();
        } catch (LifecycleException e) {
            throw new IllegalStateException(e);
        }
        context.setPreemptiveAuthentication(true);
        context.getPipeline().removeValve((Valve) context.getAuthenticator());
        context.getPipeline().addValve(new BasicAuthenticator());
    }
}
