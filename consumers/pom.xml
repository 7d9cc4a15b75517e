<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.authz</groupId>
    <artifactId>authz-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>authz-consumers</artifactId>
  <packaging>pom</packaging>
  <name>authz consumer projects</name>
  <description>Builds the applications in src/it against the installed jars, as an outside project would</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <java25.home>${env.JAVA25_HOME}</java25.home>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.authz</groupId>
      <artifactId>authz-spring-boot-starter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The invoker installs only what is named here. -->
    <dependency>
      <groupId>dev.authz</groupId>
      <artifactId>authz-core</artifactId>
      <version>${project.version}</version>
      <classifier>sources</classifier>
    </dependency>
    <dependency>
      <groupId>dev.authz</groupId>
      <artifactId>authz-core</artifactId>
      <version>${project.version}</version>
      <classifier>javadoc</classifier>
    </dependency>
    <dependency>
      <groupId>dev.authz</groupId>
      <artifactId>authz-spring-boot-starter</artifactId>
      <version>${project.version}</version>
      <classifier>sources</classifier>
    </dependency>
    <dependency>
      <groupId>dev.authz</groupId>
      <artifactId>authz-spring-boot-starter</artifactId>
      <version>${project.version}</version>
      <classifier>javadoc</classifier>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <rules>
                <requireFilesExist>
                  <files>
                    <file>${java25.home}/release</file>
                  </files>
                  <message>The consumer projects also run on Java 25. Set JAVA25_HOME or -Djava25.home to its folder.</message>
                </requireFilesExist>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>
              <include>src/it/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.9.1</version>
        <configuration>
          <localRepositoryPath>${project.build.directory}/repository</localRepositoryPath>
          <settingsFile>src/settings.xml</settingsFile>
          <projectsDirectory>src</projectsDirectory>
          <pomIncludes>
            <pomInclude>it/pom.xml</pomInclude>
          </pomIncludes>
          <properties>
            <java25.home>${java25.home}</java25.home>
          </properties>
          <!-- An argument file, since Error Prone needs the same access to javac there as here. -->
          <mavenOpts>@${project.basedir}/../.mvn/jvm.config</mavenOpts>
          <skipInvocation>${skipTests}</skipInvocation>
          <streamLogsOnFailures>true</streamLogsOnFailures>
        </configuration>
        <executions>
          <execution>
            <id>install</id>
            <goals>
              <goal>install</goal>
            </goals>
          </execution>
          <!-- A parent's version cannot be a property, so each Boot line gets its own copy of the projects. -->
          <execution>
            <id>boot3</id>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <cloneProjectsTo>${project.build.directory}/boot3</cloneProjectsTo>
              <reportsDirectory>${project.build.directory}/boot3-reports</reportsDirectory>
              <invokerPropertiesFile>boot3.properties</invokerPropertiesFile>
              <filterProperties>
                <consumer.boot>3.5.16</consumer.boot>
              </filterProperties>
            </configuration>
          </execution>
          <execution>
            <id>boot4</id>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <cloneProjectsTo>${project.build.directory}/boot4</cloneProjectsTo>
              <reportsDirectory>${project.build.directory}/boot4-reports</reportsDirectory>
              <invokerPropertiesFile>boot4.properties</invokerPropertiesFile>
              <filterProperties>
                <consumer.boot>${spring-boot.version}</consumer.boot>
              </filterProperties>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
