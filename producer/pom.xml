<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.afluente</groupId>
    <artifactId>afluente-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>afluente-producer</artifactId>
  <description>Publishes a run.</description>

  <properties>
    <test.jit>-XX:TieredStopAtLevel=1</test.jit>
    <!-- These tests spend much of their time waiting for Kafka. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-study</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-runstore</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-runstore</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-consumer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-streams</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-fit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-fit</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- The command's module names this jar even in a build that skips tests. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
