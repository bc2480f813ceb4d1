apiVersion: apps/v1
kind: Deployment
metadata:
  name: tables
spec:
  replicas: 2
  selector:
    matchLabels: {app: tables}
  template:
    metadata:
      labels: {app: tables}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 40
      securityContext: {runAsNonRoot: true, runAsUser: 1654}
      containers:
        - name: tables
          image: premiumgrid
          args: [tables/PremiumGrid.Tables.dll]
          envFrom:
            - secretRef: {name: premiumgrid-access}
          env:
            - {name: Shutdown__DrainSeconds, value: "10"}
            - name: ConnectionStrings__Tables
              valueFrom:
                secretKeyRef: {name: premiumgrid-database, key: connection}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            initialDelaySeconds: 10
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
---
# Headless, so that a client with a dns:/// address balances each call.
apiVersion: v1
kind: Service
metadata:
  name: tables
spec:
  clusterIP: None
  selector: {app: tables}
  ports:
    - {name: grpc, port: 50051, appProtocol: kubernetes.io/h2c}
    - {name: http, port: 8080}
