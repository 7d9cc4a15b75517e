<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.authz</groupId>
    <artifactId>authz-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>authz-core</artifactId>
  <name>authz core</name>
  <description>The authorization engine: rules, voters, expressions and analysis, usable from plain Java</description>

  <properties>
    <module.name>dev.authz.core</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-expression</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-web</artifactId>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.security</groupId>
      <artifactId>spring-security-access</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- mvn -pl authz-core -Pmutation test-compile; the report is target/pit-reports/index.html. -->
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.22.1</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>
                <param>dev.authz.core.vote.*</param>
                <param>dev.authz.core.web.*</param>
                <param>dev.authz.core.expression.*</param>
                <param>dev.authz.core.path.*</param>
                <param>dev.authz.core.rule.*</param>
                <param>dev.authz.core.engine.*</param>
                <param>dev.authz.core.policy.*</param>
                <param>dev.authz.core.compare.*</param>
                <param>dev.authz.core.identity.internal.AuthorityNames</param>
              </targetClasses>
              <targetTests>
                <param>dev.authz.core.*Test</param>
              </targetTests>
              <excludedTestClasses>
                <!-- Slow, and about the analysis, which is not mutated. -->
                <param>dev.authz.core.lint.*</param>
              </excludedTestClasses>
              <excludedGroups>
                <group>slow</group>
              </excludedGroups>
              <mutationThreshold>90</mutationThreshold>
              <threads>1</threads>
              <timeoutConstant>3000</timeoutConstant>
              <timeoutFactor>2</timeoutFactor>
              <jvmArgs>
                <arg>-Xmx512m</arg>
                <!-- Shrinking a counterexample would turn a kill into a time-out. -->
                <arg>-Djqwik.shrinking.default=OFF</arg>
                <arg>-Dauthz.test.tries-divisor=10</arg>
              </jvmArgs>
              <outputFormats>
                <format>HTML</format>
                <format>XML</format>
              </outputFormats>
            </configuration>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
