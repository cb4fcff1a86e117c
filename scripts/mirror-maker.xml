<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.afluente</groupId>
  <artifactId>afluente-mirror-maker</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <description>The jars of the MirrorMaker that scripts/faults tests against. No part of the build.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-mirror</artifactId>
      <version>4.1.1</version>
    </dependency>
  </dependencies>
</project>
