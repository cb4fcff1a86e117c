<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.afluente</groupId>
    <artifactId>afluente-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>afluente-schemas</artifactId>
  <description>Avro schemas, topic names, the stage partitioner and the registry serde.</description>

  <dependencies>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-model</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>src/main/avro</directory>
        <targetPath>org/afluente/avro</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.apache.avro</groupId>
        <artifactId>avro-maven-plugin</artifactId>
        <version>${avro.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>schema</goal>
            </goals>
            <configuration>
              <!-- Pipelines decode a chain's records with these two files alone, so the fields of graphs are in graph/. -->
              <excludes>
                <exclude>ForwardValue.avsc</exclude>
                <exclude>NodeValue.avsc</exclude>
              </excludes>
              <stringType>String</stringType>
              <templateDirectory>${project.basedir}/src/main/velocity/</templateDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
