# docker compose up --scale node=8
name: manyfront

x-container: &container
  image: ${IMAGE:-manyfront:local}
  read_only: true
  # An init process reaps what a model leaves behind.
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: ["/tmp:exec,mode=1777"]

x-study: &study
  type: bind
  source: ${STUDY_DIR:-./study}
  target: /study
  read_only: true

services:
  secret:
    <<: *container
    command: [secret, --keep, /secret/secret]
    network_mode: none
    volumes: ["secret:/secret"]

  coordinator:
    <<: *container
    command:
      - run
      - /study/study.yaml
      - --out=/runs/${RUN:-run}
      - --resume
      - --slots=0
      - --listen=0.0.0.0:7946
      - --address-file=/runs/${RUN:-run}.address
      - --secret-file=/secret/secret
      - --http=:8080
    depends_on:
      secret: {condition: service_completed_successfully}
    ports: ["127.0.0.1:${PORT:-8080}:8080"]
    restart: on-failure:3
    stop_grace_period: 30s
    volumes: [*study, "secret:/secret:ro", "runs:/runs"]

  node:
    <<: *container
    command:
      - node
      - /study/study.yaml
      - --join=coordinator:7946
      - --slots=${SLOTS:-1}
      - --secret-file=/secret/secret
      - --exit-when-done
      # This tells a node that comes too late that the run is over.
      - --address-file=/runs/${RUN:-run}.address
    depends_on:
      coordinator: {condition: service_started}
    restart: on-failure:3
    stop_grace_period: 30s
    volumes: [*study, "secret:/secret:ro", "runs:/runs:ro"]

volumes:
  runs:
  secret:
