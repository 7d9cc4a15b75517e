package consumer.nonservlet;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class NonServletApplication {}
