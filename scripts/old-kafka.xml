<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.afluente</groupId>
  <artifactId>afluente-old-kafka</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <description>The jars of the old broker that scripts/faults tests against. No part of the build.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>${old.kafka}</version>
    </dependency>
  </dependencies>
</project>
