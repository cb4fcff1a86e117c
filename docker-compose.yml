# Apache Kafka, Confluent Schema Registry, the topology, and a producer that publishes one case and exits.
# CASE=/path/to/case chooses the case. There is no authentication, so the ports are on loopback only.
name: afluente

services:
  kafka:
    image: apache/kafka:4.1.1
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,CONTAINERS://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,CONTAINERS://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTAINERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes:
      - kafka-data:/var/lib/kafka/data
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:19092", "--list"]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.1.0
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "bash", "-c", ": </dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 24

  topology:
    build: .
    command: [invert, --bootstrap-server, "kafka:19092", --schema-registry, "http://registry:8081",
              --metrics-port, "0.0.0.0:9404"]
    restart: unless-stopped
    ports:
      - "127.0.0.1:9404:9404"
    healthcheck:
      # In bash, so that the image needs no HTTP client.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/9404 && printf 'GET /health HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q ' 200 '
      interval: 5s
      timeout: 5s
      retries: 3
      start_period: 2m
    volumes:
      - topology-state:/home/afluente/afluente-data
    depends_on:
      registry:
        condition: service_healthy

  producer:
    build: .
    command: [publish, /case, --bootstrap-server, "kafka:19092", --schema-registry, "http://registry:8081"]
    # After a failure it resumes where it stopped.
    restart: on-failure:5
    volumes:
      # In the long form, because the short one takes a bare name for a volume's.
      - type: bind
        source: ${CASE:-./examples/basin}
        target: /case
        read_only: true
        bind:
          # A mistyped name must not leave an empty folder that root owns.
          create_host_path: false
    depends_on:
      topology:
        condition: service_healthy

volumes:
  kafka-data:
  topology-state:
