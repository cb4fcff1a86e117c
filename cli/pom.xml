<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.afluente</groupId>
    <artifactId>afluente-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>afluente-cli</artifactId>
  <description>The afluente command.</description>

  <dependencies>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-casefile</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-embedded</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-producer</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-report</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
      <version>0.10.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.afluente</groupId>
      <artifactId>afluente-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
