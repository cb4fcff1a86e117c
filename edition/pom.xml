<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.afluente</groupId>
    <artifactId>afluente-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>afluente-edition</artifactId>
  <description>From a case and measurements to the study of an edition. No Kafka, no files.</description>

  <dependencies>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-fit</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-fit</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
