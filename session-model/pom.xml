<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.sluice</groupId>
    <artifactId>sluice</artifactId>
    <version>${revision}</version>
  </parent>

  <artifactId>session-model</artifactId>
  <description>The session, its media and its bearers as immutable records</description>

  <dependencies>
    <dependency>
      <groupId>io.sluice</groupId>
      <artifactId>go-codec</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
